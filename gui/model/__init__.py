"""What the window shows and remembers. No Qt here."""
