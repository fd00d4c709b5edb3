"""One module for each file format. `table` lists those that hold profiles."""
