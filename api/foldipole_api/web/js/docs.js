// Starts Swagger UI. Its validator badge would send the schema's address to another site.

SwaggerUIBundle({ url: "openapi.json", dom_id: "#swagger", validatorUrl: null, deepLinking: true });
