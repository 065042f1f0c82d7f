package dqform.recording;

import dqform.tape.Taped;

/** A name in the recording, such as {@code /feedback}, and the live object that is copied under it. */
public record Topic(String name, Taped value) {}
