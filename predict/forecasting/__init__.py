"""What comes next and when to stop: forecasts, their cost, and their back-test."""
