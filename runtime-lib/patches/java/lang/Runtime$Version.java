package java.lang;

import java.util.List;
import java.util.Optional;

public final class Runtime$Version {
    public native List<Integer> version();

    public native Optional<String> pre();

    public native Optional<Integer> build();

    public native Optional<String> optional();

    /** Without streams, which every program that asks for the version would link. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (Integer number : version()) text.append(text.length() == 0 ? "" : ".").append(number);
        if (pre().isPresent()) text.append('-').append(pre().get());
        if (build().isPresent()) text.append('+').append(build().get());
        if (optional().isPresent()) {
            text.append(pre().isPresent() || build().isPresent() ? "-" : "+-").append(optional().get());
        }
        return text.toString();
    }
}
