"""What is read from the map for a tick: the way ahead, the floor, the footholds and the swings."""
