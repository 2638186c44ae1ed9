"""The elastic sleeve, drawn into a rigid conical seat."""
