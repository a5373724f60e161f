"""Files that come from elsewhere: those of other releases, and the runs of other programs."""
