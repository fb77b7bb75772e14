"""One module for each file format, all with the operations of `base.Format`."""
