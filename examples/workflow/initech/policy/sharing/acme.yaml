forecast: { units: share }
