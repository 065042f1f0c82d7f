package dqform.ethercat;

/** A reason why the bus cannot be brought up. The message is for the operator, and ends in a remedy. */
public final class BusException extends Exception {
    private static final long serialVersionUID = 1;

    public BusException(String message) {
        super(message, null, false, false); // a stack trace would only be garbage
    }
}
