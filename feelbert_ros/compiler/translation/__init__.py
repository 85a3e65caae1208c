"""From the syntax trees and annotations of kernels to C99 that people can read."""
