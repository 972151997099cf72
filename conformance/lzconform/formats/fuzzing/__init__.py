"""What the formats' makers of random cases share."""
