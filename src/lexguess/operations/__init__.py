"""What users do, one module for each: convert, ask, harvest, train and so on."""
