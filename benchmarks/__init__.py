"""Speed, as ratios to other root finders within one run."""
