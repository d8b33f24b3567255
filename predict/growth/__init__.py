"""Statistics of past failures: trend, growth models and their estimation."""
