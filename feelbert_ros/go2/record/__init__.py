"""`--record`: an MCAP file that a process of its own writes, and so outlives the driver."""
