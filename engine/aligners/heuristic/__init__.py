"""LWA, UWA, I*Trix and TREQ-AL: aligners that take a linguist's resources and give a reason for each link."""
