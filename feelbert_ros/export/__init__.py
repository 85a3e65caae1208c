"""The controller for one robot as a C library, for `feelbert export`."""
