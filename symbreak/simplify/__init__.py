"""The stage that propagates units and sets aside what hides symmetries without saying anything."""
