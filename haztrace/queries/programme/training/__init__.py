"""Loading what training and human factors need."""
