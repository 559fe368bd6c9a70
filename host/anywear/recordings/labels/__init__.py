"""Labels from columns, file names and side files."""
