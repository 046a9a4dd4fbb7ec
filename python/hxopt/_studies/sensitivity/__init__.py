"""This package implements `sensitivity`: how one design's outputs respond to its inputs."""
