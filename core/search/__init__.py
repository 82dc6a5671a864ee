"""Ways to find a front. They know problems, not tourists or telephones."""
