package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;

public class ExceptionInInitializerError extends LinkageError {
    public ExceptionInInitializerError() {
        super(null, null);
    }

    public ExceptionInInitializerError(String message) {
        super(message, null);
    }

    public ExceptionInInitializerError(Throwable cause) {
        super(null, cause);
    }

    public Throwable getException() {
        return getCause();
    }

    static final class Serial {
        static final ObjectStreamField[] serialPersistentFields = {
            new ObjectStreamField("exception", Throwable.class),
        };
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.putFields().put("exception", super.getCause());
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        Throwable cause = (Throwable) in.readFields().get("exception", null);
        if (cause != null) Throwable.Serial.setCause(this, cause);
    }
}
