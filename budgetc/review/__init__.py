"""What reviewers and assessors need: diff, verify, import and the self-test."""
