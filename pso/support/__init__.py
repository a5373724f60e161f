"""Small tools that know nothing about swarms."""
