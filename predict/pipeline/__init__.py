"""From a project to a prediction."""
