"""What users keep on disk: study files and policies."""
