"""How a setting is declared, its kinds, and the settings that all methods share."""
