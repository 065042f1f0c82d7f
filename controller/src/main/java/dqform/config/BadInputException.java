package dqform.config;

/** A file or an argument that cannot be used. The message is for the user, and the exit status is 2. */
public final class BadInputException extends Exception {
    private static final long serialVersionUID = 1;

    public BadInputException(String message) {
        super(message);
    }
}
