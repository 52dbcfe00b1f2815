"""What the evidence of the earlier steps says to do, in words and as changes of settings."""
