"""Process risk from a plant's defect logs."""
