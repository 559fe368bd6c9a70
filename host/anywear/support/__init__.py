"""What every layer needs: errors, feedback, safe text, files and jobs."""
