"""The browser view: `feelbert drive`, and the picture of the demo."""
