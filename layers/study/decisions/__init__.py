"""What a study answers with its inputs gone: edits, new searches, order and importance."""
