// The API's reference, drawn by Swagger UI from the OpenAPI file.
const place = document.getElementById("api-docs");
SwaggerUIBundle({ domNode: place, url: place.dataset.schema, deepLinking: true, defaultModelsExpandDepth: 0, validatorUrl: null });
