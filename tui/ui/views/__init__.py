"""The parts of the screen, each turning the editor's state into lines of a given size."""
