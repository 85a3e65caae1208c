"""What the driver decides, from bytes and a time. It knows no DDS, clock or process."""
