"""What would change the prediction: changes, sweeps, a ranking and goals."""
