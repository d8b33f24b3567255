"""The block diagram of hardware and software."""
