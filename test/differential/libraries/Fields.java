import com.google.gson.Gson;
import com.google.gson.reflect.TypeToken;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Gson fills the fields of classes that no code creates, and that have no constructor for it. */
public class Fields {
    enum Kind { SHOP, HOME }

    static class Address {
        String street;
        int[] floors;

        Address(int unused) {}
    }

    record Tag(long number) {}

    static class Person {
        List<Address> addresses;
        Map<String, Kind> kinds;
        Set<Tag> tags;
        Address[][] grid;
    }

    public static void main(String[] args) {
        String text = "[{addresses:[{street:'High',floors:[1]}],kinds:{a:'HOME'},tags:[{number:3}],grid:[[{}]]}]";
        List<Person> people = new Gson().fromJson(text, new TypeToken<List<Person>>() {}.getType());
        System.out.println(new Gson().toJson(people) + " " + people.get(0).tags);
    }
}
