"""The build engine: where files are, which steps are stale, and how steps run."""
