"""What every part needs and no part owns: files, limits and the clock."""
