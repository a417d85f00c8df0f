"""The workbench: a local page on the same jobs as the command line, with no physics or validation of its own."""
