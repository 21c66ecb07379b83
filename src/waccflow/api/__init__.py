"""The Python API, which the command line and the workflow are built on."""
