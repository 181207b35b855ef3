"""Lines on a map: their files, their coordinates, where they meet, and OpenStreetMap's tags."""
