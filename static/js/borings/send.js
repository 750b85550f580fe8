// Requests from pages that hold work which a failed request must not lose.

/** `signedOut` is set where signing in again would help, and `isGone` where the record is no longer there. */
export class SendError extends Error {
  constructor(message, { signedOut = false, isGone = false } = {}) {
    super(message);
    Object.assign(this, { signedOut, isGone });
  }
}

// From the cookie and not from the page, because signing in again in another tab changes it.
function csrfToken() {
  const cookie = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  return cookie?.[1] ?? document.querySelector("[name=csrfmiddlewaretoken]").value;
}

/** Gives the response if it is a success or a refusal of the input (422), and throws a `SendError` otherwise. */
export async function send(address, body) {
  const options = { method: "POST", body, headers: { "X-CSRFToken": csrfToken() }, redirect: "manual" };
  const response = await fetch(address, options).catch(() => null);
  if (!response) throw new SendError(gettext("The server cannot be reached."));
  if (response.ok || response.status === 422) return response;
  if (response.type === "opaqueredirect") throw new SendError(gettext("You are signed out."), { signedOut: true });
  if (response.status === 403) throw new SendError(gettext("You are signed out, or may no longer edit this project."), { signedOut: true });
  if (response.status === 404) throw new SendError(gettext("This has been deleted, or you are no longer in the project."), { isGone: true });
  throw new SendError(interpolate(gettext("The server could not do this (error %(status)s)."), { status: response.status }, true));
}

export function signInLink() {
  const link = Object.assign(document.createElement("a"), { href: location.href, target: "_blank" });
  link.textContent = gettext("Sign in again in a new tab, then carry on here.");
  return link;
}
