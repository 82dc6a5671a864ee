"""What a plan means for people: its impact, and the sentences that say it."""
