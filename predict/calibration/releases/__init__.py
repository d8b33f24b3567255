"""A team's own releases and their dated reports, to a model of its next release."""
