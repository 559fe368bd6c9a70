"""What a board gets, and putting it there safely."""
