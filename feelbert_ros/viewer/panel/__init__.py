"""What is around the scene: the controls, the plots and the texts."""
