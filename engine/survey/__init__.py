"""Looking over the parameter plane, one line at a time: shading it, and suggesting where to cut."""
