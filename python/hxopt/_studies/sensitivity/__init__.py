"""Implements `sensitivity`: how one design's outputs respond to its inputs."""
