"""Install each package, run the installed program away from the checkout, and remove it."""
