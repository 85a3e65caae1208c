"""The Go2's messages, as the bytes that DDS carries. The facts are from Unitree's SDKs."""
