"""The templates of the documents."""
