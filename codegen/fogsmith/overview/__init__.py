"""How often, how long and when a patient froze, over anything from one walk to a week."""
