package dqform.recording;

import java.io.IOException;

/** A file cannot be read as a recording. The message names the file and the cause, in words for the user. */
public final class RecordingException extends IOException {
    private static final long serialVersionUID = 1;

    RecordingException(String message) {
        super(message);
    }
}
