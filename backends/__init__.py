"""The adapters that ship with casbridge, one folder for each system."""
