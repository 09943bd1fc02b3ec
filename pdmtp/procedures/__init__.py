"""The methods, in a package for each topic, and what serves them all: by name, and in summary."""
