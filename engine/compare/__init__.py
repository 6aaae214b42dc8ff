"""Sites side by side: the choice of site and device, survival and cost."""
