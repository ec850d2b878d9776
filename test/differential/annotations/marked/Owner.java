package marked;

import java.lang.annotation.*;

@Retention(RetentionPolicy.RUNTIME)
public @interface Owner {
    String value();
}
