package java.lang;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamField;

public class ClassNotFoundException extends ReflectiveOperationException {
    public ClassNotFoundException(String message, Throwable cause) {
        super(message, cause);
    }

    public ClassNotFoundException() {
        super(null, null);
    }

    public ClassNotFoundException(String message) {
        super(message, null);
    }

    public Throwable getException() {
        return getCause();
    }

    static final class Serial {
        static final ObjectStreamField[] serialPersistentFields = {
            new ObjectStreamField("ex", Throwable.class),
        };
    }

    private void writeObject(ObjectOutputStream out) throws IOException {
        out.putFields().put("ex", super.getCause());
        out.writeFields();
    }

    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        Throwable cause = (Throwable) in.readFields().get("ex", null);
        if (cause != null) Throwable.Serial.setCause(this, cause);
    }
}
