"""The exact front of life and one other sum, where nothing else is limited. Here x is −life, and y is the other."""
