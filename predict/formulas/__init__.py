"""The pipeline's steps, as pure functions on numbers and arrays."""
