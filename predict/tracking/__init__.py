"""Where a prediction meets growth: the only package that needs both."""
