"""The growth models: what each one says, apart from how it is fitted."""
