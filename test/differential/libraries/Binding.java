import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.UUID;

/** Binds beans and records both ways. Most of its classes are created by Jackson alone. */
public class Binding {
    enum Status { OPEN, @JsonProperty("done") CLOSED }

    // The order of getDeclaredMethods is the JVM's choice.
    @JsonPropertyOrder(alphabetic = true)
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public static class Customer {
        private String name;
        private List<Address> addresses;
        private boolean active;
        public Set<Status> states;
        public SortedMap<String, Money> balances;
        public Address[] former;
        public DayOfWeek payDay;
        public UUID key;
        public JsonNode extra;
        @JsonSerialize(using = ToStringSerializer.class) public long number;
        @JsonIgnore public String secret = "hidden";

        @JsonProperty("full_name") public String getName() { return name; }
        public void setName(String name) { this.name = name; }
        public List<Address> getAddresses() { return addresses; }
        public void setAddresses(List<Address> addresses) { this.addresses = addresses; }
        public boolean isActive() { return active; }
        public void setActive(boolean active) { this.active = active; }
    }

    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public static class Address {
        public String streetName;
        public int[] floors;
    }

    @JsonPropertyOrder({"amount", "currency"})
    static final class Money {
        private final BigDecimal amount;
        private final Currency currency;

        @JsonCreator
        Money(@JsonProperty("amount") BigDecimal amount, @JsonProperty("currency") Currency currency) {
            this.amount = amount;
            this.currency = currency;
        }

        public BigDecimal getAmount() { return amount; }
        public Currency getCurrency() { return currency; }
    }

    static final class Currency {
        private String code;

        @JsonCreator
        static Currency of(String code) {
            Currency currency = new Currency();
            currency.code = code.toUpperCase();
            return currency;
        }

        @JsonValue String code() { return code; }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({@JsonSubTypes.Type(value = Circle.class, name = "circle"), @JsonSubTypes.Type(Square.class)})
    interface Shape {}

    record Point(int x, @JsonProperty("Y") double y) {}
    record Circle(Point centre, float radius) implements Shape {}
    static class Square implements Shape { public int side; }
    record Drawing(String title, List<Shape> shapes, Map<Status, List<Point>> marks) {}
    record Page<T>(int number, List<T> items) {}
    record Item(char grade, Long count) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    abstract static class Animal { public String name; }
    static class Dog extends Animal { public int tricks; }

    static final ObjectMapper MAPPER = new ObjectMapper();

    static String json(String text) {
        return text.replace('\'', '"');
    }

    static void show(Object value) throws Exception {
        System.out.println(value.getClass().getName() + " " + MAPPER.writeValueAsString(value));
    }

    public static void main(String[] args) throws Exception {
        show(MAPPER.readValue(json("{'a':[1,2.5,null,{'b':true}]}"), Map.class));
        show(MAPPER.readValue(json("""
                {'full_name':'Ada', 'active':true, 'addresses':[{'street_name':'High', 'floors':[1,2]}],
                 'states':['done'], 'balances':{'z':{'amount':1.50, 'currency':'eur'}}, 'former':[{}], 'number':7,
                 'payDay':'FRIDAY', 'key':'00000000-0000-0001-0000-000000000002', 'extra':{'any':[1]}}"""),
                Customer.class));
        Drawing drawing = MAPPER.readValue(json("""
                {'title':'t', 'marks':{'OPEN':[{'x':1, 'Y':2}]}, 'shapes':[
                 {'kind':'circle', 'centre':{'x':3, 'Y':4.5}, 'radius':2}, {'kind':'Binding$Square', 'side':5}]}"""),
                Drawing.class);
        show(drawing);
        System.out.println(drawing.shapes().get(0));
        Page<Item> page = MAPPER.readValue(json("{'number':1, 'items':[{'grade':'A', 'count':9}]}"),
                new TypeReference<>() {});
        System.out.println(page);
        show(page);
        show(MAPPER.readValue(json("{'@class':'Binding$Dog', 'name':'Rex', 'tricks':3}"), Animal.class));
        System.out.println(MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(MAPPER.valueToTree(page)));
        for (String wrong : List.of("{'x':'one'}", "{'z':1}", "{'x':")) {
            try {
                show(MAPPER.readValue(json(wrong), Point.class));
            } catch (JsonProcessingException refusal) {
                System.out.println(refusal.getClass().getSimpleName() + ": " + refusal.getOriginalMessage());
            }
        }
    }
}
