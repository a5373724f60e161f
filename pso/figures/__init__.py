"""A recorded run → a matplotlib scene. No pyplot and no global style, so any thread may draw its own."""
